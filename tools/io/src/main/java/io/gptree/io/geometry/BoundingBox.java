package io.gptree.io.geometry;

import io.gptree.io.refusal.BadArgumentException;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** A box as a user gives it. On longitude and latitude its west edge may be east of its east edge, and it may run on past ±180. */
public record BoundingBox(double west, double south, double east, double north) {

    /** Whether only longitudes could make sense of it. */
    public boolean isInverted() {
        return west > east;
    }

    public void requireSense(boolean isInDegrees) {
        if (isInverted() && (!isInDegrees || west > 180 || east < -180)) {
            throw new BadArgumentException(
                    "bbox", " has its MINX above its MAXX, which only longitudes from -180 to 180 can have");
        }
    }

    public Geometry onPlane() {
        return Cutting.box(new Envelope(west, east, south, north));
    }

    /** As one box, from its west edge eastwards. One of a whole turn or more covers the data, in whichever range that is. */
    public Geometry onGlobe(Envelope data) {
        double end = isInverted() ? east + 360 : east;
        if (end - west >= 360) {
            Envelope all = new Envelope(-180, 180, south, north);
            if (!data.isNull()) {
                all.expandToInclude(new Envelope(data.getMinX(), data.getMaxX(), south, north));
            }
            return Cutting.box(all);
        } else if (isInverted()) {
            return Cutting.together(List.of(
                    Cutting.box(new Envelope(west, 180, south, north)),
                    Cutting.box(new Envelope(-180, east, south, north))));
        }
        double turns = Math.abs(west) > 720 ? 360 * Math.floor(west / 360) : 0;
        return Cutting.box(new Envelope(west - turns, east - turns, south, north));
    }

    /** For another system than the index's, in which its sides will bend, and so get more vertices. */
    public Geometry toBeTransformed(boolean isInDegrees) {
        return Cutting.densified(
                isInDegrees
                        ? new BoundingBox(west, toLatitude(south), east, toLatitude(north)).onGlobe(new Envelope())
                        : onPlane());
    }

    private double toLatitude(double y) {
        return south > 90 || north < -90 ? y : Math.max(-90, Math.min(90, y));
    }
}
