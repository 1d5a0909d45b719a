package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * The paper's own GP-Tree, with nodes on the heap, so that its pruning and its node optimisation can each be turned
 * off. The file format always has both. Range queries only, with the rule for true hits corrected.
 */
final class PaperTree implements Contender {
    private static final class Node {
        final GridCell cell;
        final @Nullable Node[] children = new Node[4];
        List<Item> boundary = List.of();
        List<Item> interior = List.of();
        List<Item> uncertain = List.of();

        Node(GridCell cell) {
            this.cell = cell;
        }

        Node child(int quadrant) {
            Node child = children[quadrant];
            children[quadrant] = child == null ? new Node(cell.child(quadrant)) : child;
            return Objects.requireNonNull(children[quadrant]);
        }

        List<Node> existingChildren() {
            return Arrays.stream(children).filter(Objects::nonNull).toList();
        }

        boolean hasItems() {
            return !boundary.isEmpty() || !interior.isEmpty() || !uncertain.isEmpty();
        }
    }

    private final List<Node> roots = new ArrayList<>();

    PaperTree(List<Geometry> features, boolean pruned, boolean optimised) {
        Node root = new Node(new GridCell(0, 0, 0, false));
        for (Item item : Item.of(features)) {
            GridCell.of(item.geometry).forEach(cell -> insert(root, cell, item));
        }
        if (optimised) {
            pushToLeaves(root);
        }
        roots.add(root);
        Queue<Node> pending = new ArrayDeque<>(pruned ? roots : List.of());
        for (Node node = pending.poll(); node != null; node = pending.poll()) {
            List<Node> children = node.existingChildren();
            if (!node.hasItems() && roots.size() - 1 + children.size() <= 4) {
                roots.remove(node);
                roots.addAll(children);
                pending.addAll(children);
            }
        }
    }

    private static void insert(Node root, GridCell cell, Item item) {
        Node node = root;
        for (int level = 0; level < cell.level(); level++) {
            node = node.child(cell.quadrantAt(level));
        }
        if (cell.interior()) {
            node.interior = joined(node.interior, List.of(item));
        } else {
            node.boundary = joined(node.boundary, List.of(item));
        }
    }

    private static void pushToLeaves(Node node) {
        if (node.hasItems() && !node.existingChildren().isEmpty()) {
            List<Item> inherited = joined(node.uncertain, node.boundary);
            for (int quadrant = 0; quadrant < 4; quadrant++) {
                Node child = node.child(quadrant);
                child.interior = joined(child.interior, node.interior);
                child.uncertain = inherited;
            }
            node.boundary = List.of();
            node.interior = List.of();
            node.uncertain = List.of();
        }
        node.existingChildren().forEach(PaperTree::pushToLeaves);
    }

    private static List<Item> joined(List<Item> a, List<Item> b) {
        return a.isEmpty()
                ? b
                : b.isEmpty() ? a : Stream.concat(a.stream(), b.stream()).toList();
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        return workload.kind() != Workload.Kind.OUTLINE
                ? null
                : query -> {
                    IntHashSet trueHits = new IntHashSet();
                    List<Item> candidates = new ArrayList<>();
                    for (GridCell cell : GridCell.of(query)) {
                        roots.forEach(root -> search(root, cell, trueHits, candidates));
                    }
                    Refinement exact = Refinement.of(workload, query);
                    return new Refinement(
                                    exact.box(),
                                    item -> trueHits.contains(item.id)
                                            || exact.test().test(item))
                            .distinctHits(candidates::forEach);
                };
    }

    private static void search(Node node, GridCell cell, IntHashSet trueHits, List<Item> candidates) {
        boolean below = cell.contains(node.cell);
        if (!below && !node.cell.contains(cell)) {
            return;
        }
        if (node.hasItems()) {
            candidates.addAll(node.boundary);
            candidates.addAll(node.interior);
            candidates.addAll(node.uncertain);
            if (below && cell.interior()) {
                Envelope box = cell.box();
                node.interior.forEach(item -> trueHits.add(item.id));
                // These boundary cells come from segments' boxes, so only a vertex proves that the feature is here.
                node.boundary.stream()
                        .filter(item -> box.covers(item.geometry.getCoordinate()))
                        .forEach(item -> trueHits.add(item.id));
            }
        }
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            Node child = node.children[quadrant];
            if (child != null && (below || quadrant == cell.quadrantAt(node.cell.level()))) {
                search(child, cell, trueHits, candidates);
            }
        }
    }
}
