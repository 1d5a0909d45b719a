/** JSON that is not GeoJSON: plain records, whose geometry is found as a table's is. Not API. */
@NullMarked
package io.gptree.io.json;

import org.jspecify.annotations.NullMarked;
