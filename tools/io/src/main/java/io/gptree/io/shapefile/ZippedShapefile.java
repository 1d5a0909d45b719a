package io.gptree.io.shapefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.file.TempFolder;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** A shapefile in a zip, unpacked under names of our own, so that no entry's name decides where a file goes. */
public final class ZippedShapefile {
    private static final List<String> EXTENSIONS = List.of("shp", "shx", "dbf", "cpg", "prj");

    /** The format cannot address more. */
    private static final long MAX_ENTRY_BYTES = 8L << 30;

    private ZippedShapefile() {}

    public static FeatureReader open(String name, Path file, ReadOptions options) throws IOException {
        // Names that are not marked as UTF-8 are in some code page, and need only match each other.
        try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
            Map<String, String> stems = new TreeMap<>();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String path = entry.getName();
                if (path.toLowerCase(Locale.ROOT).endsWith(".shp") && !path.startsWith("__MACOSX/")) {
                    String stem = path.substring(0, path.length() - ".shp".length());
                    String brief = stem.substring(stem.lastIndexOf('/') + 1);
                    stems.put(stems.containsKey(brief) ? stem : brief, stem);
                }
            }
            String stem = stems.get(options.chooseLayer(name, List.copyOf(stems.keySet()), "shapefile"));
            return TempFolder.holding(folder -> unpack(name, zip, Objects.requireNonNull(stem), folder, options));
        }
    }

    private static FeatureReader unpack(String name, ZipFile zip, String stem, TempFolder folder, ReadOptions options)
            throws IOException {
        Map<String, Path> unpacked = new HashMap<>();
        for (ZipEntry entry : Collections.list(zip.entries())) {
            for (String extension : EXTENSIONS) {
                if (entry.getName().equalsIgnoreCase(stem + "." + extension) && !unpacked.containsKey(extension)) {
                    if (entry.getSize() > MAX_ENTRY_BYTES) {
                        throw new InputException(name + ": " + entry.getName() + " is over the limit of 8 GiB");
                    }
                    unpacked.put(extension, unpack(name, zip, entry, folder, "layer." + extension));
                }
            }
        }
        return ShapefileReader.open(name + "/" + stem + ".shp", Objects.requireNonNull(unpacked.get("shp")), options);
    }

    /** {@code ZipFile} checks neither an entry's checksum nor its size. */
    private static Path unpack(String name, ZipFile zip, ZipEntry entry, TempFolder folder, String as)
            throws IOException {
        java.util.zip.CRC32 crc = new java.util.zip.CRC32();
        try (InputStream in = new java.util.zip.CheckedInputStream(zip.getInputStream(entry), crc)) {
            Path copy = folder.copy(in, as, entry.getSize());
            if (crc.getValue() != entry.getCrc()) {
                throw new InputException(name + " is damaged: the checksum of " + entry.getName() + " does not match");
            }
            return copy;
        }
    }
}
