/**
 * Mapbox Vector Tiles, with no HTTP. A {@code Tiler} asks an index for a view of a {@code Tile}. {@code Drawing} takes each feature's paths
 * to the tile's grid, as {@code Commands}, and {@code TileLayer} adds its properties. Not API.
 */
@NullMarked
package io.gptree.server.tile;

import org.jspecify.annotations.NullMarked;
