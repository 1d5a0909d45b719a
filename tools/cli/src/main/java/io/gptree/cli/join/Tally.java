package io.gptree.cli.join;

import io.gptree.io.file.LongFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.agrona.collections.Long2LongHashMap;

/** How often each id has come. Past so many different ones, the counts go to sorted temporary files. */
public final class Tally implements Closeable {

    private final int mostHeld;
    private final Long2LongHashMap counts = new Long2LongHashMap(0);
    private final List<LongFile> runs = new ArrayList<>();

    private record Head(long id, long count, LongFile rest) {}

    private final PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparingLong(Head::id));

    public Tally(int mostHeld) {
        this.mostHeld = mostHeld;
    }

    public void add(long id, long count) throws IOException {
        if (count > 0 && counts.put(id, counts.get(id) + count) == 0 && counts.size() >= mostHeld) {
            spill();
        }
    }

    private void spill() throws IOException {
        LongFile run = new LongFile();
        runs.add(run);
        for (long id :
                counts.keySet().stream().mapToLong(Long::longValue).sorted().toArray()) {
            run.add(id);
            run.add(counts.get(id));
        }
        counts.clear();
        advance(run.rewind());
    }

    private void advance(LongFile run) {
        if (run.hasNext()) {
            heads.add(new Head(run.next(), run.next(), run));
        }
    }

    /** Ends the counting. */
    public Tally finish() throws IOException {
        spill();
        return this;
    }

    public boolean hasNext() {
        return !heads.isEmpty();
    }

    /** The least id whose count has not been taken. */
    public long nextId() {
        return heads.element().id;
    }

    /** The ids must be asked for in ascending order, and none that was counted may be passed over. */
    public long take(long id) {
        long count = 0;
        while (hasNext() && nextId() == id) {
            Head head = heads.remove();
            count += head.count;
            advance(head.rest);
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        for (LongFile run : runs) {
            run.close();
        }
    }
}
