package io.gptree.bench;

import io.gptree.bench.peers.Answering;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One query an operation, taking the workload's queries in turn. */
@State(Scope.Thread)
public class QueryBenchmark {
    static final AtomicReference<Subject> SUBJECT = new AtomicReference<>();

    private Answering answering = query -> new long[0];
    private Geometry[] queries = new Geometry[0];
    private int next;

    @Setup
    public void setUp(ThreadParams thread) {
        Subject subject = Objects.requireNonNull(SUBJECT.get());
        answering = subject.answering();
        queries = subject.queries().toArray(queries);
        next = queries.length * thread.getThreadIndex() / thread.getThreadCount();
    }

    @Benchmark
    public long[] query() {
        next = next + 1 == queries.length ? 0 : next + 1;
        return answering.apply(queries[next]);
    }

    /** Runs a class's benchmarks in silence, and throws if one fails. */
    static List<RunResult> runJmh(Class<?> benchmarks, ChainedOptionsBuilder options) throws IOException {
        options.include(benchmarks.getName()).shouldFailOnError(true).verbosity(VerboseMode.SILENT);
        try {
            return List.copyOf(new Runner(options.build()).run());
        } catch (RunnerException e) {
            throw new IOException(e);
        }
    }
}
