package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Cold and warm start: one shot in each fork, which has not yet loaded a class of the contender. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class StartBenchmark {
    static final int QUERIES = 1000;

    @Param("gptree")
    public String contender = "";

    @Param("roads.gpt")
    public String file = "";

    @Param({"warm", "evicted"})
    public String cache = "";

    private double[] corners = new double[0];

    /** The south-west corners of the queries, as plain doubles so that reading them loads nothing. */
    static Path corners() {
        return Cache.file("start-corners.bin");
    }

    @Setup
    public void setUp() throws IOException {
        corners = new double[2 * QUERIES];
        ByteBuffer.wrap(Files.readAllBytes(corners())).asDoubleBuffer().get(corners);
        if (cache.equals("evicted")) {
            PageCache.evict(Path.of(file));
        } else {
            PageCache.fill(Path.of(file));
        }
    }

    @Benchmark
    public Object open() throws IOException {
        return FirstAnswer.open(contender, Path.of(file));
    }

    @Benchmark
    public long firstAnswer() throws IOException {
        return answer(1);
    }

    @Benchmark
    public long firstThousand() throws IOException {
        return answer(QUERIES);
    }

    long answer(int queries) throws IOException {
        FirstAnswer.Index index = FirstAnswer.open(contender, Path.of(file));
        long found = 0;
        for (int i = 0; i < queries; i++) {
            found += index.query(FirstAnswer.box(corners[2 * i], corners[2 * i + 1])).length;
        }
        return found;
    }
}
