package io.gptree.bench;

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
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** One query an operation, taking the workload's queries in turn.  */
@State(Scope.Thread)
public class QueryBenchmark {
    record Subject(Function<Geometry, long[]> answering, List<Geometry> queries, int threads) {
        Subject(Function<Geometry, long[]> answering, List<Geometry> queries) {
            this(answering, queries, 1);
        }

        double micros(int iterations, long millis) throws RunnerException {
            return 1 / perMicrosecond(iterations, millis).getMean();
        }

        /** Runs JMH in this JVM, and gives the queries answered in a microsecond. */
        Statistics perMicrosecond(int iterations, long millis) throws RunnerException {
            SUBJECT.set(this);
            RunResult result = new Runner(new OptionsBuilder()
                            .include(QueryBenchmark.class.getName())
                            .mode(Mode.Throughput)
                            .timeUnit(TimeUnit.MICROSECONDS)
                            .forks(0)
                            .threads(threads)
                            .warmupIterations(iterations)
                            .warmupTime(TimeValue.milliseconds(millis))
                            .measurementIterations(iterations)
                            .measurementTime(TimeValue.milliseconds(millis))
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
            return result.getPrimaryResult().getStatistics();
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
