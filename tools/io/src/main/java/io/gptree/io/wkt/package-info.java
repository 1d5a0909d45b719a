/**
 * Files of one WKT, EWKT or hexadecimal WKB geometry a line. Not API.
 */
@NullMarked
package io.gptree.io.wkt;

import org.jspecify.annotations.NullMarked;
