package io.gptree.io.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.file.TempFolder;
import io.gptree.io.geopackage.GeoPackageReader;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.shapefile.ShapefileReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The data in a zip. What must be a file is unpacked under a name of our own, so that no entry decides where it goes. */
record Zip(String name, ZipFile zip, int wrappings, Map<String, ZipArchiveEntry> entries) implements Bundle {
    private static final List<String> SHAPEFILE = List.of("shp", "shx", "dbf", "cpg", "prj");

    /** A shapefile cannot address more. */
    private static final long MAX_SHAPEFILE_BYTES = 8L << 30;

    private static Zip of(String name, ZipFile zip, int wrappings) {
        Map<String, ZipArchiveEntry> entries = new TreeMap<>();
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            entries.putIfAbsent(entry.getName().replaceFirst("^(\\./)+", ""), entry);
        }
        return new Zip(name, zip, wrappings, entries);
    }

    static FeatureReader open(String name, Path file, ReadOptions options, int wrappings) throws IOException {
        ZipFile zip;
        try {
            // Names that are not marked as UTF-8 are in some code page, and need only match each other.
            zip = ZipFile.builder().setPath(file).setCharset(ISO_8859_1).get();
        } catch (IOException e) {
            throw new InputException(name + " is cut short or damaged: the zip's list of its files cannot be read");
        }
        return FeatureReader.holding(zip, opened -> of(name, opened, wrappings).choose(options));
    }

    /** A zip is a choice of files, unless they are the parts of one table. */
    private FeatureReader choose(ReadOptions options) throws IOException {
        Members members = new Members(this, options);
        boolean isWrapping = members.data.size() == 1 && Members.hasLayers(members.data.get(0));
        String picked = members.named(options.get(Setting.LAYER), !isWrapping);
        if (picked != null) {
            return members.open(picked, options);
        }
        List<String> shapefiles =
                members.data.stream().filter(Members::isShapefile).toList();
        if (shapefiles.isEmpty()) {
            Foreign.refuseMembers(name, members.all);
        }
        List<String> choices =
                !shapefiles.isEmpty() && options.get(Setting.LAYER) == null ? shapefiles : choices(members);
        boolean isOne = choices.size() == 1
                ? shapefiles.isEmpty() || options.get(Setting.LAYER) == null
                : !choices.isEmpty() && Members.areOneTable(choices);
        if (!isOne) {
            throw options.noSuchLayer(
                    name, List.copyOf(layers(choices).keySet()), shapefiles.isEmpty() ? "data file" : "shapefile");
        }
        members.tellOfAllBut(choices, options);
        return choices.size() == 1 ? open(choices.get(0), options) : new Concatenation(this, choices, options);
    }

    /** What cannot be read is a choice too, if it is named like what can. */
    private static List<String> choices(Members members) {
        Set<String> extensions = members.data.stream().map(Members::extension).collect(Collectors.toSet());
        return Stream.concat(
                        members.data.stream(),
                        members.unreadable.stream()
                                .filter(path -> extensions.isEmpty() || extensions.contains(Members.extension(path))))
                .sorted()
                .toList();
    }

    /** Each path by the shortest name that no other has. */
    private static Map<String, String> layers(List<String> paths) {
        Map<String, String> layers = new TreeMap<>();
        for (String path : paths) {
            String stem = Members.stem(path);
            layers.put(
                    Stream.of(Members.fileName(stem), stem)
                            .filter(each -> paths.stream()
                                            .filter(other -> ("/" + Members.stem(other)).endsWith("/" + each))
                                            .count()
                                    == 1)
                            .findFirst()
                            .orElse(path),
                    path);
        }
        return layers;
    }

    @Override
    public List<String> paths() {
        return List.copyOf(entries.keySet());
    }

    @Override
    public boolean isEmpty(String path) {
        return entry(path).getSize() == 0;
    }

    @Override
    public FeatureReader open(String path, ReadOptions options) throws IOException {
        if (entries.containsKey(path + "-wal")) {
            // A database's latest rows may be only in its log.
            return FeatureReader.holding(new TempFolder(), folder -> {
                try (InputStream database = read(path);
                        InputStream log = read(path + "-wal")) {
                    folder.copy(log, "layer-wal");
                    return new GeoPackageReader(name + "/" + path, folder.copy(database, "layer"), options);
                }
            });
        } else if (!Members.isShapefile(path)) {
            return Inputs.open(name + "/" + path, read(path), null, options, wrappings);
        }
        return FeatureReader.holding(new TempFolder(), folder -> {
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
            return new ShapefileReader(name + "/" + path, folder.newFile("layer.shp"), options);
        });
    }

    private ZipArchiveEntry entry(String path) {
        return Objects.requireNonNull(entries.get(path));
    }

    /** The library checks neither an entry's checksum nor its size. */
    @Override
    public InputStream read(String path) throws IOException {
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
