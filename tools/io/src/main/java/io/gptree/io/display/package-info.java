/**
 * Rows as aligned columns, for a person to read. Not API.
 */
@NullMarked
package io.gptree.io.display;

import org.jspecify.annotations.NullMarked;
