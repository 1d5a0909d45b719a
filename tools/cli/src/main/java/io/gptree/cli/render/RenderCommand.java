package io.gptree.cli.render;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.cli.query.QuestionOptions;
import io.gptree.io.file.OutputFile;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.query.Arguments;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Draw the features with their interior and boundary cells, or how a query is answered.",
        footer = "  gptree render countries.gpt --point 10,50 --within 600km -o query.svg")
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
public final class RenderCommand extends IndexCommand {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT",
            description = "The picture: an .svg or a .png file.")
    Path output;

    @Option(
            names = "--bbox",
            paramLabel = "BOX",
            description = "The view, as MINX,MINY,MAXX,MAXY. Default: the whole file, or round the query.")
    @Nullable
    String bbox;

    @Option(names = "--wkt", paramLabel = "WKT", description = "Draw a query with this geometry.")
    @Nullable
    String wkt;

    @Option(names = "--point", paramLabel = "X,Y", description = "Draw a query with this point.")
    @Nullable
    String point;

    @Mixin
    QuestionOptions asked = new QuestionOptions();

    @Override
    public void run(Terminal terminal) throws IOException {
        String name = output.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".svg") && !name.endsWith(".png")) {
            throw new UsageException("the output must end in .svg or .png: " + output);
        }
        if ((wkt != null && point != null) || (asked.isGiven() && wkt == null && point == null)) {
            throw new UsageException("a query needs one of --wkt and --point");
        }
        requireDistinct(output, List.of(indexFile));
        BoundingBox view = bbox == null ? null : Arguments.box(bbox);
        if (view != null && view.west() > view.east()) {
            throw new UsageException("a view cannot have its MINX above its MAXX: '" + bbox + "'");
        }
        Geometry query = wkt != null ? Arguments.wkt(wkt) : point != null ? Arguments.point(point) : null;
        try (GpTree index = GpTree.open(indexFile);
                OutputFile picture = new OutputFile(output, terminal::warn)) {
            Renderer.render(
                    indexFile,
                    query == null
                            ? null
                            : new AnsweredQuery(
                                    query, index.explain(asked.question().about(query))),
                    view == null ? null : new Envelope(view.west(), view.east(), view.south(), view.north()),
                    name.endsWith(".png"),
                    picture.stream());
            picture.commit();
        }
        terminal.say("Wrote " + output);
    }
}
