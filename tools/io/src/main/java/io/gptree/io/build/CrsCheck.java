package io.gptree.io.build;

import io.gptree.io.crs.Crs;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Numbers;
import io.gptree.writer.CoordinateUnit;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Sees that all inputs of a build are in one coordinate system, and that longitude and latitude look it. */
final class CrsCheck {
    /** Longitudes may run on past the antimeridian, but not twice round. */
    private static final double MOST_DEGREES = 720;

    private record Claim(String input, Crs crs) {}

    private final @Nullable Crs forced;
    private @Nullable Claim named;
    private @Nullable Claim implied;

    CrsCheck(@Nullable Crs forced) {
        this.forced = forced;
    }

    /** Notes the system that an input names, if it does. */
    void names(String input, @Nullable Crs crs) throws InputException {
        if (crs != null && forced == null) {
            Claim claim = new Claim(input, crs);
            if (named != null && !named.crs.isSameAs(crs)) {
                throw conflict(named, claim);
            }
            named = named == null ? claim : named;
            checkImplied();
        }
    }

    /** Notes an input that names no system, where the format's rule and the coordinates both say WGS 84. */
    void impliesLonLat(String input) throws InputException {
        implied = new Claim(input, Crs.WGS_84);
        checkImplied();
    }

    private void checkImplied() throws InputException {
        if (named != null && implied != null && named.crs.unit() != CoordinateUnit.DEGREES) {
            throw conflict(named, implied);
        }
    }

    @Nullable
    Crs result() {
        return forced != null ? forced : named == null ? null : named.crs;
    }

    /** A warning if data that is, or but for a swap would look like, longitude and latitude lies off the globe. */
    @Nullable
    String doubtAbout(Envelope extent) {
        Crs crs = result();
        double x = Math.max(-extent.getMinX(), extent.getMaxX());
        double y = Math.max(-extent.getMinY(), extent.getMaxY());
        boolean degrees = crs != null ? crs.unit() == CoordinateUnit.DEGREES : implied != null;
        if (extent.isNull()) {
            return null;
        } else if (degrees && Math.max(x, y) > MOST_DEGREES) {
            return "coordinates run to " + Numbers.brief(Math.max(x, y))
                    + " among longitudes and latitudes; build a projected input alone with " + Setting.CRS
                    + ", and merge the indexes with " + Setting.TO_CRS;
        }
        return y > 90.001 && (degrees || (crs == null && x <= 180 && y <= 180))
                ? "y runs from " + Numbers.brief(extent.getMinY()) + " to " + Numbers.brief(extent.getMaxY())
                        + ", beyond latitude 90; are longitude and latitude swapped?"
                : null;
    }

    private static InputException conflict(Claim first, Claim second) {
        return new InputException(first.input + " is in " + first.crs.label() + ", but " + second.input + " is in "
                + second.crs.label() + (first.crs.label().equals(second.crs.label()) ? " with another definition" : "")
                + "; give " + Setting.TO_CRS + " to bring them into one system, or " + Setting.CRS
                + " if they are the same");
    }
}
