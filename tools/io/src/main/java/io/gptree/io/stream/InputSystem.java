package io.gptree.io.stream;

import io.gptree.io.crs.Crs;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Which coordinate system each geometry of an input is in: the user's word, or else the geometry's own, or else the file's.
 * A file that implies longitude and latitude is in WGS 84 if its first geometry fits.
 */
public final class InputSystem {
    private final String name;
    private final Source source;
    private final @Nullable Crs forced;
    private final @Nullable Crs ofFile;
    private final @Nullable Crs ofFirst;
    private final boolean implied;

    /** Takes a source that has not been read, and what an earlier pass over it found, if there was one. */
    public InputSystem(String name, Source source, @Nullable Crs forced, @Nullable Crs foundEarlier)
            throws IOException {
        this.name = name;
        this.source = source;
        this.forced = forced;
        Geometry first = forced != null || source.reader().crs() != null ? null : source.firstGeometry();
        Crs named = source.reader().crs() != null ? source.reader().crs() : foundEarlier;
        this.implied = named == null
                && first != null
                && source.reader().impliesLonLat()
                && fitsLonLat(first.getEnvelopeInternal());
        this.ofFile = implied ? Crs.WGS_84 : named;
        this.ofFirst = first == null ? null : Crs.of(first);
    }

    /** With room for rounding, and for longitudes that run on to 360. */
    public static boolean fitsLonLat(Envelope box) {
        return !box.isNull()
                && box.getMinX() >= -360
                && box.getMaxX() <= 360
                && box.getMinY() >= -90.001
                && box.getMaxY() <= 90.001;
    }

    /** Null for bare coordinates. */
    public @Nullable Crs of(Geometry geometry) {
        Crs own = forced != null ? forced : Crs.of(geometry);
        return own != null ? own : ofFile;
    }

    /** That of the input as a whole, as far as its start shows. */
    public @Nullable Crs main() {
        return forced != null ? forced : ofFirst != null ? ofFirst : ofFile;
    }

    /** Whether a system that this gave is only what the format or the columns' names suggest. */
    public boolean isImplied(Geometry geometry) {
        return implied && Crs.of(geometry) == null;
    }

    /**
     * To be called after the last record. GeoJSON may name its system after its features, which were then misread.
     *
     * @param taken the system that bare coordinates were taken to be in
     * @param flag the option that would settle it
     */
    public void requireNoLateName(@Nullable Crs taken, Setting<?> flag) throws InputException {
        Crs late = source.reader().crs();
        Crs used = ofFile != null ? ofFile : taken;
        if (forced == null && late != null && used != null && !late.isSameAs(used)) {
            throw new InputException(
                    name + " names its coordinate system only after its features; give " + flag + " " + late.text());
        }
    }
}
