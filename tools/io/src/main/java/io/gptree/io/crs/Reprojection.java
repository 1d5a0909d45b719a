package io.gptree.io.crs;

import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Geometry;

/** Brings geometries from any systems into one, and tells of each approximate shift once. Threads may share one. */
public final class Reprojection {
    private final Crs target;
    private final Consumer<String> warn;
    private final Map<String, Optional<Transform>> ways = new ConcurrentHashMap<>();
    private final Set<String> told = new HashSet<>();

    public Reprojection(Crs target, Consumer<String> warn) {
        this.target = target;
        this.warn = warn;
    }

    /** The way from a system, which does nothing if that is the target. Throws if there is none. */
    public UnaryOperator<Geometry> from(Crs source) throws InputException {
        return way(source)
                .<UnaryOperator<Geometry>>map(transform -> transform::apply)
                .orElse(UnaryOperator.identity());
    }

    /** For a query, which is cut to the target's map and not refused for leaving it. */
    public Cut cut(Geometry query, Crs source, TimeLimit time) throws InputException {
        Transform transform = way(source).orElse(null);
        return transform == null ? new Cut(query, true) : transform.cut(query, time);
    }

    private Optional<Transform> way(Crs source) throws InputException {
        if (!ways.containsKey(source.text())) {
            find(source);
        }
        return ways.getOrDefault(source.text(), Optional.empty());
    }

    private synchronized void find(Crs source) throws InputException {
        Transform transform = source.isSameAs(target) ? null : Transform.between(source, target);
        String caveat = transform == null ? null : transform.caveat();
        if (caveat != null && told.add(caveat)) {
            warn.accept(caveat);
        }
        ways.put(source.text(), Optional.ofNullable(transform));
    }
}
