/**
 * The one way in which a file takes the place of another. A {@code Publisher} fills a {@code PartialFile}, takes the {@code
 * WriterLock}s, lets {@code KeptFiles} save what would be lost, and renames. The tools use it too. Not API.
 */
@NullMarked
package io.gptree.writer.publish;

import org.jspecify.annotations.NullMarked;
