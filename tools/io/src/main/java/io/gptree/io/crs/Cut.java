package io.gptree.io.crs;

import org.locationtech.jts.geom.Geometry;

/**
 * What of a geometry has a place in another system.
 *
 * @param kept empty if nothing has. Its pieces may overlap
 */
public record Cut(Geometry kept, boolean isWhole) {}
