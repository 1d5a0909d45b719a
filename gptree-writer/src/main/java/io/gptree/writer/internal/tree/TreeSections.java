package io.gptree.writer.internal.tree;

import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.tree.Nodes;
import io.gptree.format.internal.tree.SubRoot;
import io.gptree.format.internal.tree.Tree;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.TaskGroup;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;

/** Builds the subtrees on all threads, joins them into the lists and the node array, and prunes to sub-roots. */
public final class TreeSections {

    private final TreeWorker.Claims claims = new TreeWorker.Claims();
    private final Map<TreeWorker, Region> listsOf = new HashMap<>();
    private final Map<TreeWorker, Region> nodesOf = new HashMap<>();
    private final AtomicReference<TreeWorker.Top> top = new AtomicReference<>();
    private final PendingFile file;
    private long nodeCount;
    private long listBytes;

    private TreeSections(PendingFile file) {
        this.file = file;
    }

    /** Returns the tree as written, and mapped. */
    public static Tree write(Workspace workspace, PartSections.Stored stored, double magnitude, PendingFile file)
            throws IOException {
        TreeSections tree = new TreeSections(file);
        List<TreeWorker> workers = new ArrayList<>();
        for (int i = 0; i < workspace.options.threads(); i++) {
            workers.add(new TreeWorker(workspace, stored, tree.claims));
        }
        workspace.tasks.run(workers.stream()
                .<TaskGroup.Job>map(worker -> () -> tree.top.set(worker.walkTop(worker.root(magnitude))))
                .toList());
        for (TreeWorker worker : workers) {
            tree.listsOf.put(worker, worker.lists.map(0));
            tree.nodesOf.put(worker, worker.nodes.map(0));
        }
        Region lists = tree.writeLists();
        Region nodes = tree.writeNodes();
        Cell root = workers.get(0).root(magnitude);
        Region subRoots = tree.writeSubRoots(
                prune(new SubRoot(root.x(), root.y(), root.size(), tree.nodeCount - 1), new Nodes(nodes)));
        return new Tree(subRoots, nodes, lists, stored.parts().count(), Header.VERSION);
    }

    private TreeWorker.Subtree subtree(int number) {
        return Objects.requireNonNull(claims.built.get(number));
    }

    private Region writeLists() throws IOException {
        Output out = file.beginSection();
        for (int number = 0; number < claims.built.size(); number++) {
            TreeWorker.Subtree subtree = subtree(number);
            out.copy(Objects.requireNonNull(listsOf.get(subtree.worker())), subtree.listsFrom(), subtree.listsTo());
        }
        out.putLong(0);
        return file.endSection(Section.LISTS);
    }

    private Region writeNodes() throws IOException {
        file.beginSection();
        long[] links = new long[claims.built.size()];
        for (int number = 0; number < links.length; number++) {
            links[number] = place(subtree(number));
        }
        TreeWorker.Top root = Objects.requireNonNull(top.get());
        writeNode(writeTop(root, links), root.homes());
        return file.endSection(Section.NODES);
    }

    /** Copies a subtree's nodes, and returns the link of its root. */
    private long place(TreeWorker.Subtree subtree) throws IOException {
        Region source = Objects.requireNonNull(nodesOf.get(subtree.worker()));
        long firstNode = nodeCount;
        for (long at = subtree.nodesFrom(); at < subtree.nodesTo(); at += Nodes.BYTES) {
            writeNode(Nodes.relocate(source.getLong(at), firstNode, listBytes), source.getLong(at + Long.BYTES));
        }
        long link = Nodes.relocate(subtree.link(), firstNode, listBytes);
        listBytes += subtree.listsTo() - subtree.listsFrom();
        return link;
    }

    private long writeTop(TreeWorker.Top node, long[] subtreeLinks) throws IOException {
        if (node.children().isEmpty()) {
            return subtreeLinks[node.subtree()];
        }
        long[] links = new long[node.children().size()];
        for (int i = 0; i < links.length; i++) {
            links[i] = writeTop(node.children().get(i), subtreeLinks);
        }
        long firstChild = nodeCount;
        for (int i = 0; i < links.length; i++) {
            writeNode(links[i], node.children().get(i).homes());
        }
        return Nodes.innerLink(
                node.childMask(), firstChild, Arrays.stream(links).anyMatch(Nodes::hasHoles));
    }

    private void writeNode(long link, long homes) throws IOException {
        Nodes.write(file.out, link, homes);
        nodeCount++;
    }

    /** The paper's pruning, Algorithm 3: a sub-root gives way to its children for as long as that leaves four at most. */
    private static List<SubRoot> prune(SubRoot root, Nodes nodes) {
        List<SubRoot> roots = new ArrayList<>(List.of(root));
        Queue<SubRoot> pending = new ArrayDeque<>(roots);
        for (SubRoot parent = pending.poll(); parent != null; parent = pending.poll()) {
            List<SubRoot> children = parent.children(nodes);
            if (!children.isEmpty() && roots.size() - 1 + children.size() <= SubRoot.MAX_COUNT) {
                int at = roots.indexOf(parent);
                roots.remove(at);
                roots.addAll(at, children);
                pending.addAll(children);
            }
        }
        return roots;
    }

    private Region writeSubRoots(List<SubRoot> roots) throws IOException {
        Output out = file.beginSection();
        for (SubRoot root : roots) {
            root.write(out.reserve(SubRoot.BYTES));
        }
        return file.endSection(Section.SUB_ROOTS);
    }
}
