package io.gptree.io.build;

import io.gptree.io.crs.Crs;
import io.gptree.io.index.Placement;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.InputSystem;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * What the changes of a patch must fit.
 *
 * @param system null if the index records none, and is not in longitude and latitude
 * @param isAssumed whether that is only taken to be WGS 84
 */
record PatchTarget(
        Path index, @Nullable Crs system, boolean isAssumed, Envelope extent, boolean hasKeys, Set<String> fields) {
    static PatchTarget of(Path path) throws IOException {
        try (GpTree index = GpTree.open(path)) {
            Placement placement = new Placement(index, unused -> {});
            return new PatchTarget(
                    path,
                    placement.system(),
                    placement.isAssumed(),
                    index.extent(),
                    index.hasKeys(),
                    Set.copyOf(index.fields()));
        }
    }

    /** The system to transform a geometry from, or null if it is in the index's, as bare coordinates are. */
    @Nullable
    Crs sourceOf(Geometry geometry, InputSystem input, String name) throws InputException {
        Crs from = input.of(geometry);
        if (from == null
                || (isAssumed && from.unit() == CoordinateUnit.DEGREES)
                || (input.isImplied(geometry) && (system == null || !system.isKnown()))) {
            return null;
        } else if (system == null) {
            throw new InputException(name + " is in " + from.label() + ", and " + index
                    + " records no coordinate system to transform into; build that with " + Setting.CRS);
        }
        return from;
    }

    /** A warning if changes seem to be in another system than they were taken to be in. */
    @Nullable
    String doubtAbout(Envelope changes) {
        boolean isInDegrees = system != null && system.unit() == CoordinateUnit.DEGREES;
        if (changes.isNull()
                || extent.isNull()
                || isInDegrees == InputSystem.fitsLonLat(changes)
                || (!isInDegrees && extent.distance(changes) < 1000)) {
            return null;
        }
        return isInDegrees
                ? "the changes are not in longitude and latitude, as " + index + " is; give " + Setting.CRS
                : "the changes look like longitude and latitude, and lie far outside " + index + "; give "
                        + Setting.CRS;
    }
}
