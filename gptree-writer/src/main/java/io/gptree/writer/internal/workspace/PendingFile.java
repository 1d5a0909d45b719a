package io.gptree.writer.internal.workspace;

import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.publish.Lineage;
import io.gptree.writer.publish.Publisher;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The index while it is being written: its sections, and at last the header that lists them. */
public final class PendingFile implements AutoCloseable {
    public final Output out;
    private final Publisher publisher;
    private final List<Header.Slot> slots = new ArrayList<>();
    private long sectionStart;

    public PendingFile(Publisher publisher, Workspace workspace, int sections) throws IOException {
        this.publisher = publisher;
        this.out = new Output(publisher.channel(), publisher.target, workspace);
        out.reserve(Header.bytes(sections)).put(new byte[Header.bytes(sections)]);
    }

    public Output beginSection() throws IOException {
        int padding = (int) (Header.align(out.position()) - out.position());
        out.reserve(padding).put(new byte[padding]);
        out.takeChecksum();
        sectionStart = out.position();
        return out;
    }

    /** Ends the section and maps it. */
    public Region endSection(Section section) throws IOException {
        long length = out.position() - sectionStart;
        slots.add(new Header.Slot(
                section.type(), section.isRequired() ? Header.REQUIRED : 0, sectionStart, length, out.takeChecksum()));
        return out.map(sectionStart);
    }

    /** Makes a section of a temporary file, which it then closes. */
    public Region addSection(Section section, TempFile content) throws IOException {
        try (content) {
            beginSection().copy(content.map(0), 0, content.position());
        }
        return endSection(section);
    }

    /** Returns the length of the file. */
    public long publish(int version, @Nullable Lineage lineage) throws IOException {
        out.unmap();
        out.write(new Header(version, out.position(), slots).encode(), 0);
        publisher.publish(lineage);
        return out.position();
    }

    @Override
    public void close() {
        out.unmap();
    }
}
