package io.gptree.io.build;

import io.gptree.io.crs.Crs;
import io.gptree.io.refusal.InputException;
import io.gptree.writer.CoordinateUnit;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Sees that all inputs of a build are in one coordinate system, and that longitude and latitude look it. */
final class CrsCheck {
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

    /** Whether y passes 90 in data that is, or but for that would look like, longitude and latitude. */
    boolean looksSwapped(Envelope extent) {
        Crs crs = result();
        double x = Math.max(-extent.getMinX(), extent.getMaxX());
        double y = Math.max(-extent.getMinY(), extent.getMaxY());
        return !extent.isNull()
                && y > 90.001
                && (crs != null ? crs.unit() == CoordinateUnit.DEGREES : x <= 180 && y <= 180);
    }

    private static InputException conflict(Claim first, Claim second) {
        return new InputException(first.input + " is in " + first.crs.label() + ", but " + second.input + " is in "
                + second.crs.label() + (first.crs.label().equals(second.crs.label()) ? " with another definition" : "")
                + "; give --to-crs to bring them into one system, or --crs if they are the same");
    }
}
