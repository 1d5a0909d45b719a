package io.gptree.spark;

import io.gptree.io.refusal.Setting;

/** Where warnings go: to Spark's logs. */
final class Log {
    private Log() {}

    static void warn(String message) {
        System.getLogger("io.gptree.spark").log(System.Logger.Level.WARNING, Setting.spell(message, name -> name));
    }
}
