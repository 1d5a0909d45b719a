package io.gptree.writer.publish;

import io.gptree.format.internal.Layers;
import java.nio.file.Path;
import java.util.function.Predicate;

/**
 * What a patch was made from.
 *
 * @param from the index that it changes
 * @param base where that one's base was found
 * @param mentions whether the writer was told to change or delete the feature with a key
 */
public record Lineage(Layers from, Path base, Predicate<String> mentions) {}
