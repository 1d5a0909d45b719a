package io.gptree.cli.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.text.Numbers;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Locale;

final class SvgCanvas implements Canvas {
    private final StringBuilder svg = new StringBuilder();

    SvgCanvas(int width, int height) {
        svg.append(String.format(
                Locale.ROOT,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" "
                        + "font-family=\"sans-serif\" font-size=\"%d\" stroke-linejoin=\"round\" fill-rule=\"evenodd\">\n",
                width,
                height,
                FONT_SIZE));
    }

    @Override
    public void draw(Shape shape, Style style) {
        svg.append("<path");
        paint("fill", style.fill());
        paint("stroke", style.stroke());
        svg.append(" stroke-width=\"").append(style.width()).append("\" d=\"");
        double[] points = new double[6];
        for (PathIterator step = shape.getPathIterator(null); !step.isDone(); step.next()) {
            int kind = step.currentSegment(points);
            svg.append("MLQCZ".charAt(kind));
            for (int i = 0; kind != PathIterator.SEG_CLOSE && i < 2 * Math.max(1, kind); i++) {
                svg.append(i == 0 ? "" : " ").append(Numbers.brief(Math.round(points[i] * 10) / 10.0));
            }
        }
        svg.append("\"/>\n");
    }

    private void paint(String attribute, int argb) {
        int alpha = argb >>> 24;
        set(attribute, alpha == 0 ? "none" : "#" + HexFormat.of().toHexDigits(argb, 6));
        if (alpha > 0 && alpha < 255) {
            set(attribute + "-opacity", Math.round(alpha / 2.55) / 100.0);
        }
    }

    private void set(String attribute, Object value) {
        svg.append(' ').append(attribute).append("=\"").append(value).append('"');
    }

    @Override
    public void text(String text, double x, double baseline, boolean bold) {
        svg.append("<text");
        set("x", Math.round(x));
        set("y", Math.round(baseline));
        paint("fill", Style.INK);
        svg.append(bold ? " font-weight=\"bold\">" : ">");
        svg.append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
                .append("</text>\n");
    }

    @Override
    public void write(OutputStream out) throws IOException {
        out.write((svg + "</svg>\n").getBytes(UTF_8));
    }
}
