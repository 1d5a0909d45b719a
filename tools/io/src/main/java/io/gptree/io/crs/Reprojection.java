package io.gptree.io.crs;

import io.gptree.io.refusal.InputException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Geometry;

/** Brings geometries from any systems into one, and tells of each approximate shift once. Threads may share one. */
public final class Reprojection {
    private final Crs target;
    private final Consumer<String> warn;
    private final Map<String, UnaryOperator<Geometry>> ways = new ConcurrentHashMap<>();
    private final Set<String> told = new HashSet<>();

    public Reprojection(Crs target, Consumer<String> warn) {
        this.target = target;
        this.warn = warn;
    }

    public Crs target() {
        return target;
    }

    /** The way from a system, which does nothing if that is the target. Throws if there is none. */
    public UnaryOperator<Geometry> from(Crs source) throws InputException {
        UnaryOperator<Geometry> way = ways.get(source.text());
        return way != null ? way : find(source);
    }

    private synchronized UnaryOperator<Geometry> find(Crs source) throws InputException {
        UnaryOperator<Geometry> way = UnaryOperator.identity();
        if (!source.isSameAs(target)) {
            Transform transform = Transform.between(source, target);
            String caveat = transform.caveat();
            if (caveat != null && told.add(caveat)) {
                warn.accept(caveat);
            }
            way = transform::apply;
        }
        ways.put(source.text(), way);
        return way;
    }
}
