package io.gptree.reader.internal.metric;

import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.deadline.Deadline;
import org.jspecify.annotations.Nullable;

/** What a metre is, in the coordinates of a file. */
public final class Metres {
    private Metres() {}

    /** Throws {@link IllegalArgumentException} if that is not known. */
    public static Metric of(Summary file, Deadline deadline) {
        Metric metric = ifKnown(file, deadline);
        if (metric == null) {
            throw new IllegalArgumentException("cannot measure in metres: the index is not in longitude and latitude, "
                    + "and its coordinate system is not known to be in metres or feet");
        }
        return metric;
    }

    public static @Nullable Metric ifKnown(Summary file, Deadline deadline) {
        return switch (file.unit()) {
            case Summary.UNIT_METRES -> new PlanarMetric();
            case Summary.UNIT_FEET -> new PlanarMetric(0.3048);
            case Summary.UNIT_US_SURVEY_FEET -> new PlanarMetric(1200.0 / 3937);
            case Summary.UNIT_GRADS -> MappedSphere.of(MappedSphere.Chart.GRADS, file.extent(), deadline);
            case Summary.UNIT_WEB_MERCATOR -> MappedSphere.of(MappedSphere.Chart.WEB_MERCATOR, file.extent(), deadline);
            default -> file.isLonLat() ? new SphereMetric(file.extent(), deadline) : null;
        };
    }
}
