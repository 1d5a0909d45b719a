package io.gptree.bench.data;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;

/** Geometries in a file, each as a length and WKB. */
public final class WkbFile {
    public interface Source {
        Stream<Geometry> get() throws IOException;
    }

    private WkbFile() {}

    /** In the {@link Cache}, under this name and ".wkb". */
    public static Path derived(String name, Source geometries) throws IOException {
        return Cache.derived(name + ".wkb", target -> write(target, geometries.get()));
    }

    public static void write(Path file, Stream<Geometry> geometries) throws IOException {
        WKBWriter writer = new WKBWriter();
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))) {
            for (Iterator<Geometry> all = geometries.iterator(); all.hasNext(); ) {
                byte[] wkb = writer.write(all.next());
                out.writeInt(wkb.length);
                out.write(wkb);
            }
            out.writeInt(0);
        }
    }

    public static List<Geometry> read(Path file) throws IOException {
        return read(file, Integer.MAX_VALUE);
    }

    public static List<Geometry> read(Path file, int most) throws IOException {
        WKBReader reader = new WKBReader();
        List<Geometry> geometries = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
            for (int length = in.readInt(); length > 0 && geometries.size() < most; length = in.readInt()) {
                geometries.add(reader.read(in.readNBytes(length)));
            }
        } catch (ParseException e) {
            throw new IOException(file + " is damaged", e);
        }
        return geometries;
    }
}
