package io.gptree.writer.publish;

import io.gptree.format.IndexFormatException;
import io.gptree.format.UnsupportedFormatException;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.storage.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a second name, beside the target, to what replacing it would lose. {@code NAME.base-CHECKSUM} is a base, and stays for as long
 * as a patch in the folder needs it. {@code NAME.replaced-CHECKSUM} stays until the user removes it.
 */
final class KeptFiles implements AutoCloseable {
    private static final Pattern KEPT_BASE = Pattern.compile("(?s).*\\.base-[0-9a-f]{8}");

    /** Reading these would drop any lock that this process has on them. */
    private static final Pattern LOCKED =
            Pattern.compile("(?si).*[.-](lock|lck|db|sqlite3?|gpkg|mbtiles|shm|wal|partial-\\w+)");

    private static final int COPY_BYTES = 1 << 16;

    private final Path target;
    private final Path folder;
    private final Disk disk;
    private final List<Path> made = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private boolean isReplaced;

    /** Whether the folder has an index that cannot be read, and so may need any base. */
    private boolean hasUnreadable;

    /** A patch of the folder, with where it says that its base is, and the name under which that would be kept. */
    private record Dependent(Path patch, Path base, String keptBase) {}

    KeptFiles(Path target, Path folder, Disk disk) {
        this.target = target;
        this.folder = folder;
        this.disk = disk;
    }

    /** The files whose names are wanted. Nothing, in a folder that may be written to and not read. */
    static List<Path> list(Path folder, Predicate<String> wanted) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> wanted.test(String.valueOf(file.getFileName())))
                    .sorted()
                    .toList();
        } catch (AccessDeniedException e) {
            return List.of();
        }
    }

    void keepWhatIsLost(Path next, @Nullable Lineage lineage) throws IOException {
        if (lineage != null) {
            keepOwnBase(next, lineage);
        }
        try (IndexFile old = tryOpen(target)) {
            if (old == null || (lineage != null && old.isSameAs(lineage.from().top))) {
                return;
            } else if (old.patch == null) {
                keepBaseOfOthers(old, next);
            }
            if (old.patch == null ? lineage != null : DroppedChanges.exist(target, next, lineage)) {
                Path kept =
                        target.resolveSibling(String.format("%s.replaced-%08x", target.getFileName(), old.checksum()));
                keep(old, target, kept);
                warnings.add(whyReplacedIsKept(kept, old.patch != null, lineage != null));
            }
        }
    }

    private String whyReplacedIsKept(Path kept, boolean wasPatch, boolean isPatch) {
        return (wasPatch
                        ? target + " had changes that the new file lacks"
                        : target + " was an index, and is now a patch on another")
                + ", so the old file is kept as " + kept + " until you delete it; did you mean gptree "
                + (wasPatch && !isPatch
                        ? "build " + target + " -o NEW.gpt"
                        : "patch " + target + " ... -o " + (wasPatch ? target : "NEW.gpt"))
                + "?";
    }

    /** The base may have been replaced while the patch was written, or be kept in another folder. */
    private void keepOwnBase(Path next, Lineage lineage) throws IOException {
        IndexFile base = lineage.from().base;
        try (IndexFile own = IndexFile.open(next)) {
            Patch patch = Objects.requireNonNull(own.patch);
            Path stated = folder.resolve(patch.basePath).normalize();
            Path kept = target.resolveSibling(patch.keptBaseName());
            if (!holds(stated, base)) {
                keep(base, holds(lineage.base(), base) ? lineage.base() : null, kept);
                warnings.add(onOldBase(target.resolveSibling(patch.basePath), List.of(target), kept));
            }
        }
    }

    private void keepBaseOfOthers(IndexFile old, Path next) throws IOException {
        if (holds(next, old)) {
            return;
        }
        String name = Patch.keptName(String.valueOf(target.getFileName()), old.checksum());
        List<Path> patches = dependents().stream()
                .filter(found -> found.keptBase.equals(name) && found.base.equals(folder.resolve(target.getFileName())))
                .map(found -> target.resolveSibling(found.patch.getFileName()))
                .toList();
        if (!patches.isEmpty()) {
            keep(old, target, target.resolveSibling(name));
            warnings.add(onOldBase(target, patches, target.resolveSibling(name)));
        }
    }

    private static String onOldBase(Path base, List<Path> patches, Path kept) {
        return patches.stream().map(Path::toString).collect(Collectors.joining(", ")) + " will go on using the old "
                + base
                + ", which is kept as " + kept + " while a patch needs it; to start on the new one, use gptree patch "
                + base + " ... -o "
                + patches.get(0);
    }

    private boolean holds(Path path, IndexFile file) throws IOException {
        try (IndexFile found = tryOpen(path)) {
            return found != null && found.isSameAs(file);
        }
    }

    /** By a hard link where that can be made, and otherwise by a copy. */
    private void keep(IndexFile file, @Nullable Path source, Path name) throws IOException {
        if (holds(name, file)) {
            return;
        } else if (Files.exists(name, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(name.toString(), null, "in the way of keeping the old file");
        }
        made.add(name);
        try {
            if (source != null) {
                disk.link(name, source);
                return;
            }
        } catch (IOException | UnsupportedOperationException noLinksHere) {
            // The copy is as good.
        }
        try (PartialFile copy = new PartialFile(name, Access.of(source != null ? source : target), disk)) {
            Region bytes = file.bytes();
            for (long at = 0; at < bytes.length(); at += COPY_BYTES) {
                disk.write(
                        copy.channel,
                        ByteBuffer.wrap(bytes.getBytes(at, (int) Math.min(COPY_BYTES, bytes.length() - at))),
                        at);
            }
            copy.sync();
            copy.rename();
        }
    }

    void replaced() {
        isReplaced = true;
    }

    List<String> warnings() {
        return isReplaced ? warnings : List.of();
    }

    void removeUnusedBases() {
        try {
            List<Path> bases = list(folder, KEPT_BASE.asMatchPredicate());
            List<Dependent> patches = bases.isEmpty() ? List.of() : dependents();
            for (Path base : bases) {
                if (!hasUnreadable && isUnused(base, patches)) {
                    disk.delete(base);
                }
            }
        } catch (IOException e) {
            warnings.add("an old base that may no longer be needed stays: " + e.getMessage());
        }
    }

    /** A file that only has such a name is the user's own. */
    private boolean isUnused(Path kept, List<Dependent> patches) throws IOException {
        String name = String.valueOf(kept.getFileName());
        try (IndexFile file = tryOpen(kept)) {
            boolean unused = file != null && name.endsWith(Patch.keptName("", file.checksum()));
            for (Dependent patch : patches) {
                unused = unused
                        && !patch.base.equals(kept)
                        && (!patch.keptBase.equals(name) || holds(patch.base, Objects.requireNonNull(file)));
            }
            return unused;
        }
    }

    private List<Dependent> dependents() throws IOException {
        List<Dependent> found = new ArrayList<>();
        for (Path path : list(folder, LOCKED.asMatchPredicate().negate())) {
            try (IndexFile file = Files.isSymbolicLink(path) ? null : tryOpen(path)) {
                if (file != null && file.patch != null) {
                    found.add(new Dependent(
                            path, folder.resolve(file.patch.basePath).normalize(), file.patch.keptBaseName()));
                }
            } catch (InvalidPathException damaged) {
                // It names no file.
            }
        }
        return found;
    }

    /** Null if there is no index there that can be read. */
    private @Nullable IndexFile tryOpen(Path path) throws IOException {
        try {
            return Files.isRegularFile(path) && Files.size(path) > 0 ? IndexFile.open(path) : null;
        } catch (AccessDeniedException | UnsupportedFormatException e) {
            hasUnreadable |= path.toString().contains(".gpt");
            return null;
        } catch (IndexFormatException | NoSuchFileException e) {
            return null;
        }
    }

    /** If the target is as it was, so is the folder. */
    @Override
    public void close() throws IOException {
        for (Path name : isReplaced ? List.<Path>of() : made) {
            Files.deleteIfExists(name);
        }
    }
}
