package io.gptree.reader.internal.verify;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Patch;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Tombstones;
import java.util.List;

/** Checks that a patch fits its base. Each file has been found sound. */
public final class PatchVerifier {
    private final Layers index;
    private final Patch patch;
    private final IndexFile base;
    private final Layer layer;

    public PatchVerifier(Layers index, Patch patch) {
        this.index = index;
        this.patch = patch;
        this.base = index.base;
        this.layer = index.searched[0];
    }

    public void verify() {
        List<String> fields = index.top.metadata().fields();
        List<String> ofBase = base.metadata().fields();
        if (!ofBase.equals(fields.subList(0, Math.min(ofBase.size(), fields.size())))
                || (base.keys() == null) != (index.top.keys() == null)) {
            throw patch.corrupt("its fields or its kind of ids are not those of its base");
        }
        if (!patch.footprint.covers(index.top.parts, index.top.vertices)) {
            throw patch.corrupt("the footprint does not fit the parts");
        }
        checkIds();
        checkParts();
        Tombstones gone = layer.gone;
        Leaf leaf = new Leaf(base.tree);
        new Cursor(base.tree).walk(cell -> {
            boolean isDead = gone != null && gone.isDead(cell);
            if (isDead) {
                cell.walkFromHere(below -> requireDead(below, leaf));
            }
            return !isDead;
        });
    }

    private void checkIds() {
        for (long rank = 0; rank < patch.goneCount(); rank++) {
            long id = patch.goneId(rank);
            if ((rank > 0 && patch.goneId(rank - 1) >= id) || !patch.isGone(id) || base.features.find(id) < 0) {
                throw patch.corrupt("the gone id " + id + " is out of order, or not in the base");
            }
        }
        for (long rank = 0; rank < index.top.features.count(); rank++) {
            long id = index.top.features.idAt(rank);
            if (base.features.find(id) >= 0 && !patch.isGone(id)) {
                throw patch.corrupt("id " + id + " is in both files");
            }
        }
    }

    private void checkParts() {
        Box extent = new Box();
        Box box = new Box();
        extent.add(index.top.summary.extent());
        for (int ordinal = 0; ordinal < base.parts.count(); ordinal++) {
            if (layer.isGone(ordinal) != patch.isGone(base.parts.id(ordinal))) {
                throw patch.corrupt("part " + ordinal + " and its feature are not both gone");
            } else if (!layer.isGone(ordinal)) {
                extent.add(base.parts.bounds(ordinal, base.vertices, box));
            }
        }
        if (!extent.contains(patch.extent) || !patch.extent.contains(extent)) {
            throw patch.corrupt("the extent does not match the features that are left");
        }
    }

    private boolean requireDead(Cursor cell, Leaf leaf) {
        if (cell.isLeaf() && !leaf.read(cell).ordinals().allMatch(layer::isGone)) {
            throw patch.corrupt("a dead node has a part that is not gone");
        }
        return true;
    }
}
