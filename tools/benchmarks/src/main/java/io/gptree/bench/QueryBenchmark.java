package io.gptree.bench;

import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.GpTreeContender;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** One query an operation, taking the workload's queries in turn. */
@State(Scope.Thread)
public class QueryBenchmark {
    record Subject(Function<Geometry, long[]> answering, List<Geometry> queries, int threads) {
        Subject(Function<Geometry, long[]> answering, List<Geometry> queries) {
            this(answering, queries, 1);
        }

        /** GP-Tree, on a file that is preloaded. */
        static Subject of(Path index, Workload workload) throws IOException {
            return new Subject(new GpTreeContender(index).answering(workload), workload.queries());
        }

        double micros(int iterations, long millis) throws IOException {
            return 1 / perMicrosecond(iterations, millis).getMean();
        }

        /** Runs JMH in this JVM, and gives the queries answered in a microsecond. */
        Statistics perMicrosecond(int iterations, long millis) throws IOException {
            SUBJECT.set(this);
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .mode(Mode.Throughput)
                    .timeUnit(TimeUnit.MICROSECONDS)
                    .forks(0)
                    .threads(threads)
                    .warmupIterations(iterations)
                    .warmupTime(TimeValue.milliseconds(millis))
                    .measurementIterations(iterations)
                    .measurementTime(TimeValue.milliseconds(millis));
            return runJmh(QueryBenchmark.class, options)
                    .iterator()
                    .next()
                    .getPrimaryResult()
                    .getStatistics();
        }
    }

    /** Runs a class's benchmarks in silence, and throws if one fails. */
    static Collection<RunResult> runJmh(Class<?> benchmarks, ChainedOptionsBuilder options) throws IOException {
        options.include(benchmarks.getName()).shouldFailOnError(true).verbosity(VerboseMode.SILENT);
        try {
            return new Runner(options.build()).run();
        } catch (RunnerException e) {
            throw new IOException(e);
        }
    }

    private static final AtomicReference<Subject> SUBJECT = new AtomicReference<>();

    private Function<Geometry, long[]> answering = query -> new long[0];
    private Geometry[] queries = new Geometry[0];
    private int next;

    @Setup
    public void setUp(ThreadParams thread) {
        Subject subject = Objects.requireNonNull(SUBJECT.get());
        answering = subject.answering;
        queries = subject.queries.toArray(queries);
        next = queries.length * thread.getThreadIndex() / thread.getThreadCount();
    }

    @Benchmark
    public long[] query() {
        next = next + 1 == queries.length ? 0 : next + 1;
        return answering.apply(queries[next]);
    }
}
