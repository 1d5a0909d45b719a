/**
 * The feature tables of a GeoPackage, through SQLite. Not API.
 */
@NullMarked
package io.gptree.io.geopackage;

import org.jspecify.annotations.NullMarked;
