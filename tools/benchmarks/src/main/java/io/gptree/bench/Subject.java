package io.gptree.bench;

import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.GpTreeContender;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.util.Statistics;

/** What the {@link QueryBenchmark} times. */
record Subject(Answering answering, List<Geometry> queries, int threads) {
    Subject(Answering answering, List<Geometry> queries) {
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
        QueryBenchmark.SUBJECT.set(this);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(0)
                .threads(threads)
                .warmupIterations(iterations)
                .warmupTime(TimeValue.milliseconds(millis))
                .measurementIterations(iterations)
                .measurementTime(TimeValue.milliseconds(millis));
        return QueryBenchmark.runJmh(QueryBenchmark.class, options)
                .get(0)
                .getPrimaryResult()
                .getStatistics();
    }
}
