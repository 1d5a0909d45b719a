/**
 * {@code IndexBuilder} runs the stages of a build, each of which has a package. Whatever grows with the data lives in temporary files.
 * Not API.
 */
@NullMarked
package io.gptree.writer.internal;

import org.jspecify.annotations.NullMarked;
