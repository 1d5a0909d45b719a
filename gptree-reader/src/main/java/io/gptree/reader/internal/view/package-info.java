/**
 * What a map needs of a box. A {@code ViewSearch} picks the parts, with a {@code Thinning} where there are too many, and {@code ViewPaths}
 * gives their paths as a {@code PartCutter} leaves them. Of a long part, that reads little but the runs that a {@code Marking} has found.
 */
@NullMarked
package io.gptree.reader.internal.view;

import org.jspecify.annotations.NullMarked;
