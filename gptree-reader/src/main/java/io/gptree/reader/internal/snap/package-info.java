/**
 * The closest point on each result. A nearest search leaves the run at which it measured each feature. {@code Snapper}
 * finds the {@code Foot} on that run, or a point that is shared where one shape holds the other, and {@code LinearReference}
 * tells how far along its line that is.
 */
@NullMarked
package io.gptree.reader.internal.snap;

import org.jspecify.annotations.NullMarked;
