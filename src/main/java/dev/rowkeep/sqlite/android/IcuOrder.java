package dev.rowkeep.sqlite.android;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import org.jspecify.annotations.Nullable;
import org.sqlite.Collation;

/**
 * One of ICU's orders as a collation. ICU is loaded when two texts are first compared.
 *
 * <p>The driver holds on to every text that it passes here until the statement yields a row. A very large sort would
 * so fill the heap and stall the process, and is stopped before that.
 */
final class IcuOrder extends Collation {
    private static final int COMPARISONS_BETWEEN_LOOKS = 1 << 14;
    private static final double FULLEST_HEAP = 0.5;

    private final String locale;
    private final boolean lettersOnly;
    private final Runnable stop;
    private @Nullable Collator collator;
    private long comparisons;
    private boolean stopped;

    /** With {@code lettersOnly}, case and accents make no difference. */
    IcuOrder(String locale, boolean lettersOnly, Runnable stop) {
        this.locale = locale;
        this.lettersOnly = lettersOnly;
        this.stop = stop;
    }

    @Override
    protected synchronized int xCompare(String first, String second) {
        if (collator == null) {
            collator = load();
        }
        if (++comparisons % COMPARISONS_BETWEEN_LOOKS == 0 && !stopped && isHeapFull()) {
            stopped = true;
            stop.run();
        }
        return collator.compare(first, second);
    }

    private Collator load() {
        Collator loaded;
        try {
            loaded = Collator.getInstance(new ULocale(locale));
        } catch (IllegalArgumentException | UnsupportedOperationException noLocale) {
            loaded = Collator.getInstance(ULocale.ROOT);
        }
        loaded.setStrength(lettersOnly ? Collator.PRIMARY : Collator.TERTIARY);
        return loaded;
    }

    private static boolean isHeapFull() {
        if (heapShare() > FULLEST_HEAP) {
            System.gc(); // Most of it may be garbage.
        }
        return heapShare() > FULLEST_HEAP;
    }

    private static double heapShare() {
        Runtime runtime = Runtime.getRuntime();
        return (double) (runtime.totalMemory() - runtime.freeMemory()) / runtime.maxMemory();
    }
}
