package io.gptree.reader.internal.answer;

import io.gptree.format.internal.Layers;
import io.gptree.format.internal.column.Features;
import io.gptree.reader.internal.deadline.Deadline;

/** All features as they lie: those of each layer by their first parts, and then those with no part by id. */
public final class FileOrder implements HitSource {
    private final Layers index;
    private final IdOrder byId;
    private int layer;
    private int ordinal;
    private long left;

    public FileOrder(Layers index) {
        this.index = index;
        this.byId = new IdOrder(index, Long.MIN_VALUE, null, Deadline.NONE);
        this.left = index.size();
    }

    @Override
    public int fill(long[] hits) {
        int count = 0;
        while (count < hits.length && layer < index.searched.length) {
            if (ordinal == index.searched[layer].file.parts.count()) {
                layer++;
                ordinal = 0;
            } else if (index.searched[layer].startsFeature(ordinal++)) {
                hits[count++] = Hit.ofPart(layer, ordinal - 1);
            }
        }
        for (int filled = -1; count == 0 && left > 0 && filled != 0; ) {
            filled = byId.fill(hits);
            for (int i = 0; i < filled; i++) {
                hits[count] = hits[i];
                count += hasPart(hits[i]) ? 0 : 1;
            }
        }
        left -= count;
        return count;
    }

    private boolean hasPart(long hit) {
        Features.PartWalk parts = new Features.PartWalk();
        parts.start((Hit.layer(hit) == 0 ? index.base : index.top).features, Hit.number(hit));
        return parts.next() >= 0;
    }
}
