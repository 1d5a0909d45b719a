package io.gptree.writer;

/** What the x and y of a coordinate system measure. */
public enum CoordinateUnit {
    /** Longitude and latitude. Distances in metres are measured on the sphere. */
    DEGREES,
    /** A plane in metres. Distances in metres are the plain ones. */
    METRES,
    /** Anything else. Queries in metres are refused. */
    OTHER,
    /** A plane in feet of 0.3048 m. Distances in metres are the plain ones, converted. */
    FEET,
    /** The same, in feet of 1200/3937 m. */
    US_SURVEY_FEET,
    /** Longitude and latitude, 400 to the circle. Distances in metres are measured on the sphere. */
    GRADS,
    /** The plane of EPSG:3857, whose metres are true only on the equator. Distances in metres are measured on the sphere. */
    WEB_MERCATOR
}
