package io.gptree.spark;

import io.gptree.format.IndexFormatException;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import io.gptree.writer.publish.Publisher;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkFiles;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * An index among Spark's files. It is named by a hash of its content, so two indexes, or two versions of one, can never
 * be confused. Only the name travels with a task. A patch's base is shipped as an index of its own. */
record ShippedFile(String name, @Nullable ShippedFile base) implements Serializable {
    /** Each stays mapped for the life of the JVM, since no task knows that it is the last to need it. */
    private static final Map<String, GpTree> OPEN = new ConcurrentHashMap<>();

    static ShippedFile ship(SparkSession spark, String path) throws IOException {
        SparkContext context = spark.sparkContext();
        // Spark removes this folder when the application stops.
        Path folder = Files.createDirectories(Path.of(SparkFiles.getRootDirectory(), "gptree"));
        Path copy = Files.createTempFile(folder, "copy-", ".gpt");
        try {
            org.apache.hadoop.fs.Path source = new org.apache.hadoop.fs.Path(path);
            MessageDigest digest = sha256();
            try (InputStream in = new DigestInputStream(
                    source.getFileSystem(context.hadoopConfiguration()).open(source), digest)) {
                Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
            }
            ShippedFile base = check(spark, copy, source);
            ShippedFile file =
                    new ShippedFile("gptree-" + HexFormat.of().formatHex(digest.digest(), 0, 16) + ".gpt", base);
            Path named = folder.resolve(file.name);
            synchronized (ShippedFile.class) {
                if (!Files.exists(named)) {
                    Files.move(copy, named);
                }
                // Tasks of a SQL session get only that session's files, and other tasks only the context's.
                String uri = named.toUri().toString();
                context.addFile(uri);
                spark.sql("ADD FILE \"" + uri + "\"");
            }
            return file;
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    /** A bad file fails once, on the driver, and under the name that the user knows it by. Returns the base of a patch. */
    private static @Nullable ShippedFile check(SparkSession spark, Path copy, org.apache.hadoop.fs.Path source)
            throws IOException {
        String path = source.toString();
        try {
            String basePath = GpTree.baseOf(copy).orElse(null);
            if (basePath == null) {
                GpTree.open(copy, OpenMode.CHECKSUMS).close();
                return null;
            }
            org.apache.hadoop.fs.Path kept =
                    new org.apache.hadoop.fs.Path(source.getParent(), "./" + Publisher.keptBaseName(copy));
            String named = (kept.getFileSystem(spark.sparkContext().hadoopConfiguration())
                                    .exists(kept)
                            ? kept
                            : new org.apache.hadoop.fs.Path(source.getParent(), "./" + basePath))
                    .toString();
            ShippedFile base = ship(spark, named);
            try {
                GpTree.openPatch(copy, copy.resolveSibling(base.name), OpenMode.CHECKSUMS)
                        .close();
            } catch (FileSystemException e) {
                throw new IOException(named + " is not the file that the patch " + path + " was made on", e);
            }
            return base;
        } catch (IndexFormatException e) {
            throw new IOException(String.valueOf(e.getMessage()).replace(copy.toString(), path), e);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }

    GpTree index() {
        GpTree open = OPEN.get(name);
        return open != null ? open : OPEN.computeIfAbsent(name, unopened -> open());
    }

    /**
     * An executor keeps each SQL session's files in a folder of its own, which {@code SparkFiles.get} does not know of.
     * Any copy will do, the name being the content, except one that is still arriving and so fails to open.
     */
    private GpTree open() {
        Path root = Path.of(SparkFiles.getRootDirectory());
        try (Stream<Path> folders = Files.list(root)) {
            IOException failure =
                    new NoSuchFileException(name, null, "Spark has not brought the index to this executor");
            for (Path copy : Stream.concat(Stream.of(root), folders)
                    .map(folder -> folder.resolve(name))
                    .filter(Files::exists)
                    .toList()) {
                try {
                    return base == null ? GpTree.open(copy) : GpTree.openPatch(copy, copy.resolveSibling(base.name));
                } catch (IndexFormatException | FileSystemException unfinished) {
                    failure.addSuppressed(unfinished);
                }
            }
            throw failure;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
