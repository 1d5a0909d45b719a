package io.gptree.cli.command;

import io.gptree.io.build.Loader;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.Text;
import io.gptree.writer.BuildListener;
import java.util.function.LongSupplier;

/** One line that is redrawn on a terminal: the phase, the rate and the time left. Silent anywhere else. */
public final class Progress implements Loader.Listener, BuildListener, AutoCloseable {
    private static final long REDRAW_NANOS = 250_000_000;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final Terminal terminal;
    private final LongSupplier clock;
    private String phase = "";
    private long phaseStart;
    private long lastDrawn;
    private boolean showing;

    public Progress(Terminal terminal, LongSupplier clock) {
        this.terminal = terminal;
        this.clock = clock;
        this.lastDrawn = clock.getAsLong();
    }

    @Override
    public synchronized void update(String newPhase, long done, double fraction) {
        if (!terminal.errIsTerminal()) {
            return;
        }
        long now = clock.getAsLong();
        if (!newPhase.equals(phase)) {
            phase = newPhase;
            phaseStart = now;
        }
        if (now - lastDrawn < REDRAW_NANOS) {
            return;
        }
        double seconds = (now - phaseStart) / 1e9;
        String line = Text.printable(phase);
        if (done > 0 && seconds > 0) {
            line += ": " + Numbers.count(done) + ", " + Numbers.count((long) (done / seconds)) + "/s";
            line += fraction > 0
                    ? ", " + (int) (100 * fraction) + "%, " + Math.round(seconds / fraction - seconds) + " s left"
                    : "";
        }
        terminal.err().print(CLEAR_LINE + line);
        terminal.err().flush();
        lastDrawn = now;
        showing = true;
    }

    @Override
    public void progress(String newPhase, long done, long total) {
        update(newPhase, done, done / (double) total);
    }

    @Override
    public synchronized void warn(String message) {
        close();
        terminal.warn(message);
    }

    @Override
    public synchronized void close() {
        if (showing) {
            terminal.err().print(CLEAR_LINE);
            showing = false;
        }
    }
}
