package io.gptree.cli.render;

import io.gptree.format.internal.geometry.Box;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** The part of the plane that a picture shows, and its shapes in pixels. */
final class Viewport {
    static final int WIDTH = 1000;

    private static final int MIN_HEIGHT = 300;
    private static final int MAX_HEIGHT = 760;
    private static final double MIN_STEP = 0.6;

    /** Farther out than this a vertex is drawn nearer, since no renderer copes with 1e300 pixels. */
    private static final double FAR = 1e6;

    final Box box;
    final int height;

    private final double scale;

    /** Widens the wanted box to the shape of the picture. */
    Viewport(Box wanted) {
        double least = 1e-9 * Math.max(1e-200, Math.max(Math.abs(wanted.minX), Math.abs(wanted.minY)));
        double extent = wanted.extent() > 0 ? Math.max(wanted.extent(), least) : Math.max(1, least);
        double wide = Math.max(wanted.maxX - wanted.minX, extent / 100);
        double tall = Math.max(wanted.maxY - wanted.minY, extent / 100);
        height = (int) Math.max(MIN_HEIGHT, Math.min(MAX_HEIGHT, WIDTH * tall / wide));
        scale = Math.min(WIDTH / wide, height / tall);
        double x = wanted.minX / 2 + wanted.maxX / 2;
        double y = wanted.minY / 2 + wanted.maxY / 2;
        box = new Box()
                .set(x - WIDTH / scale / 2, y - height / scale / 2, x + WIDTH / scale / 2, y + height / scale / 2);
    }

    double pixels(double length) {
        return length * scale;
    }

    boolean shows(Box cell) {
        return box.intersects(cell);
    }

    Rectangle2D square(double x, double y, double size) {
        Rectangle2D square = new Rectangle2D.Double();
        square.setFrameFromDiagonal(column(x), row(y), column(x + size), row(y + size));
        return square.createIntersection(new Rectangle2D.Double(-2, -2, WIDTH + 4, height + 4));
    }

    Ellipse2D dot(double x, double y, double radius) {
        return new Ellipse2D.Double(column(x) - radius, row(y) - radius, 2 * radius, 2 * radius);
    }

    /** Leaves out the vertices that would not show: those within a pixel of the last, and runs off one side. */
    Path2D path(List<double[]> paths) {
        Path2D out = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        for (double[] xy : paths) {
            double lastX = column(xy[0]);
            double lastY = row(xy[1]);
            out.moveTo(lastX, lastY);
            for (int at = 2; at < xy.length; at += 2) {
                double x = column(xy[at]);
                double y = row(xy[at + 1]);
                boolean skipped = at + 2 < xy.length
                        && (Math.abs(x - lastX) + Math.abs(y - lastY) < MIN_STEP
                                || (sides(lastX, lastY) & sides(x, y) & sides(column(xy[at + 2]), row(xy[at + 3])))
                                        != 0);
                if (!skipped) {
                    out.lineTo(x, y);
                    lastX = x;
                    lastY = y;
                }
            }
        }
        return out;
    }

    private int sides(double x, double y) {
        return (x < -2 ? 1 : 0) | (x > WIDTH + 2 ? 2 : 0) | (y < -2 ? 4 : 0) | (y > height + 2 ? 8 : 0);
    }

    private double column(double x) {
        return Math.max(-FAR, Math.min(FAR, (x - box.minX) * scale));
    }

    private double row(double y) {
        return Math.max(-FAR, Math.min(FAR, (box.maxY - y) * scale));
    }
}
