package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.file.TempFolder;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.shapefile.ShapefileReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The data in a zip. What must be a file is unpacked under a name of our own, so that no entry decides where it goes. */
final class Zip {
    private static final List<String> SHAPEFILE = List.of("shp", "shx", "dbf", "cpg", "prj");

    /** A shapefile cannot address more. */
    private static final long MAX_SHAPEFILE_BYTES = 8L << 30;

    private final String name;
    private final ZipFile zip;
    private final int wrappings;
    private final Map<String, ZipArchiveEntry> entries = new TreeMap<>();

    private Zip(String name, ZipFile zip, int wrappings) {
        this.name = name;
        this.zip = zip;
        this.wrappings = wrappings;
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            if (!entry.isDirectory()) {
                entries.putIfAbsent(entry.getName().replaceFirst("^(\\./)+", ""), entry);
            }
        }
    }

    static FeatureReader open(String name, Path file, ReadOptions options, int wrappings) throws IOException {
        ZipFile zip;
        try {
            // Names that are not marked as UTF-8 are in some code page, and need only match each other.
            zip = ZipFile.builder().setPath(file).setCharset(ISO_8859_1).get();
        } catch (IOException e) {
            throw new InputException(name + " is cut short or damaged: the zip's list of its files cannot be read");
        }
        return ForwardingReader.holding(zip, () -> new Zip(name, zip, wrappings).choose(options));
    }

    private FeatureReader choose(ReadOptions options) throws IOException {
        List<String> parts = Members.parts(name, List.copyOf(entries.keySet())).stream()
                .filter(path -> entry(path).getSize() != 0 || Members.isShapefile(path))
                .toList();
        List<String> data = Members.likelyData(parts);
        for (String path : data) {
            if (options.layer != null && ("/" + path).endsWith("/" + options.layer)) {
                return openLayer(path, options);
            }
        }
        List<String> shapefiles = data.stream().filter(Members::isShapefile).toList();
        if (shapefiles.isEmpty()) {
            Foreign.refuseMembers(name, parts);
            if (data.size() == 1) {
                return open(data.get(0), options);
            } else if (!data.isEmpty() && Members.areOneTable(data)) {
                return new Concatenation(name, data, options, this::open);
            }
        }
        Map<String, String> layers = layers(shapefiles);
        if (shapefiles.isEmpty() || options.layer != null) {
            layers(data).forEach(layers::putIfAbsent);
        } else if (data.size() > shapefiles.size()) {
            options.warn.accept(name + " also holds "
                    + data.stream()
                            .filter(path -> !Members.isShapefile(path))
                            .limit(3)
                            .collect(Collectors.joining(", "))
                    + ", which is read only if --layer names it");
        }
        String layer = options.chooseLayer(
                name, List.copyOf(layers.keySet()), shapefiles.isEmpty() ? "data file" : "shapefile");
        return openLayer(Objects.requireNonNull(layers.get(layer)), options);
    }

    private FeatureReader openLayer(String path, ReadOptions options) throws IOException {
        options.heed(ReadOptions.Hint.LAYER);
        ReadOptions within = options.copy();
        within.layer = null;
        return open(path, within);
    }

    /** Each path by the shortest name that is still free. */
    private static Map<String, String> layers(List<String> paths) {
        Map<String, String> layers = new TreeMap<>();
        for (String path : paths) {
            String stem = Members.stem(path);
            layers.put(
                    Stream.of(stem.substring(stem.lastIndexOf('/') + 1), stem)
                            .filter(each -> !layers.containsKey(each))
                            .findFirst()
                            .orElse(path),
                    path);
        }
        return layers;
    }

    private FeatureReader open(String path, ReadOptions options) throws IOException {
        if (!Members.isShapefile(path)) {
            return Inputs.open(name + "/" + path, read(path), null, options, wrappings);
        }
        return TempFolder.holding(folder -> {
            for (String extension : SHAPEFILE) {
                String file = entries.keySet().stream()
                        .filter((Members.stem(path) + "." + extension)::equalsIgnoreCase)
                        .findFirst()
                        .orElse(null);
                if (file != null && entry(file).getSize() > MAX_SHAPEFILE_BYTES) {
                    throw new InputException(name + ": " + file + " is over the limit of 8 GiB");
                } else if (file != null) {
                    try (InputStream in = read(file)) {
                        folder.copy(in, "layer." + extension);
                    }
                }
            }
            return ShapefileReader.open(name + "/" + path, folder.newFile("layer.shp"), options);
        });
    }

    private ZipArchiveEntry entry(String path) {
        return Objects.requireNonNull(entries.get(path));
    }

    /** The library checks neither an entry's checksum nor its size. */
    private InputStream read(String path) throws IOException {
        ZipArchiveEntry entry = entry(path);
        if (!zip.canReadEntryData(entry)) {
            throw new InputException(
                    name + ": " + path + " is encrypted, or packed in a way that gptree does not know");
        }
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            private long left = entry.getSize();

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                left -= Math.max(0, count);
                if (left < 0
                        || (count < 0 && left > 0)
                        || (left == 0 && getChecksum().getValue() != entry.getCrc())) {
                    throw new InputException(
                            name + " is damaged: the size or the checksum of " + path + " does not match");
                }
                return count;
            }
        };
    }
}
