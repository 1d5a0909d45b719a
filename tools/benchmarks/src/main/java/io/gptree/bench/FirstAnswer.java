package io.gptree.bench;

import io.gptree.bench.data.WkbFile;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.Contender;
import io.gptree.bench.peers.FlatGeobuf;
import io.gptree.bench.peers.Lucene;
import io.gptree.bench.peers.TunedJts;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/** A program that opens an index, prints the size of one answer, and ends. It has no lambda, whose start-up is not ours. */
public final class FirstAnswer {
    private static final double SIDE = 0.02;

    interface Index {
        long[] query(Envelope box);
    }

    private record Ours(GpTree index) implements Index {
        @Override
        public long[] query(Envelope box) {
            return index.intersecting(new GeometryFactory().toGeometry(box));
        }
    }

    private FirstAnswer() {}

    /** Arguments: a contender or "nothing"; and the file. */
    public static void main(String[] args) throws IOException {
        System.out.println(
                args[0].equals("nothing") ? 0 : open(args[0], Path.of(args[1])).query(box(139.60, 35.68)).length);
    }

    static Envelope box(double west, double south) {
        return new Envelope(west, west + SIDE, south, south + SIDE);
    }

    static Index open(String contender, Path file) throws IOException {
        return switch (contender) {
            case "gptree" -> new Ours(GpTree.open(file));
            case "lucene" -> new Lucene(file, false)::box;
            case "flatgeobuf" -> rectangles(new FlatGeobuf(file));
            case "jts" -> rectangles(new TunedJts(WkbFile.read(file)));
            default -> throw new IllegalArgumentException("no contender is named " + contender);
        };
    }

    private static Index rectangles(Contender contender) {
        Answering answering = contender.answering(Workload.Kind.RECTANGLE);
        return box -> answering.apply(new GeometryFactory().toGeometry(box));
    }
}
