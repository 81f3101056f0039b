package dev.rowkeep.sqlite;

/** SQLite's cache of pages, sized for work all over a file. A size that the user has set is left alone. */
public final class PageCache {
    /** The size of the separate cache that the temporary tables share. */
    public static final long TEMPORARY_KIB = Memory.AVAILABLE.share(40_000);

    private static final long SQLITE_DEFAULT = -2000;
    private static final long LEAST_KIB = 4000;
    private static final long LARGE_KIB = Memory.AVAILABLE.share(200_000);
    private static final long MEDIUM_KIB = Memory.AVAILABLE.share(56_000);
    private static final long SMALL_KIB = Memory.AVAILABLE.share(30_000);

    /** What the cache may take together with a copy of a table and what is reserved. */
    private static final long SHARED_KIB = Memory.AVAILABLE.share(248_000);

    private final Database database;

    /** Whether the user has left the size at its default, so that rowkeep may choose it. */
    private final boolean isAdjustable;

    private final long reservedKib;

    private PageCache(Database database, long reservedKib) {
        this.database = database;
        this.reservedKib = reservedKib;
        isAdjustable = size() == SQLITE_DEFAULT;
    }

    /** Costs nothing for a small file, since the cache takes memory only as pages are read. */
    public static PageCache enlarge(Database database) {
        return enlarge(database, 0);
    }

    /** Leaves room for memory that the run fills later. Shrinking would be too late then, since changed pages stay. */
    public static PageCache enlarge(Database database, long reservedKib) {
        PageCache cache = new PageCache(database, reservedKib);
        cache.makeRoomFor(0);
        return cache;
    }

    /** For work that visits an index at random but may also sort. */
    public static void enlargeModestly(Database database) {
        PageCache cache = new PageCache(database, 0);
        if (cache.isAdjustable) {
            cache.resize(-MEDIUM_KIB);
        }
    }

    /** Runs a statement that sorts, with a small cache, since a sort may take as much memory again as the cache may. */
    public static void sort(Database database, String sql) {
        PageCache cache = new PageCache(database, 0);
        long before = cache.size();
        cache.resize(-SMALL_KIB);
        try {
            database.execute(sql);
        } finally {
            cache.resize(before);
        }
    }

    /** Shrinks the cache so that it fits beside this many bytes of rowkeep's own. */
    public void makeRoomFor(long bytes) {
        if (isAdjustable) {
            resize(-Math.max(LEAST_KIB, Math.min(LARGE_KIB, SHARED_KIB - reservedKib - bytes / 1024)));
        }
    }

    /** A scan reads each page once, so a large cache would only take fresh memory from the system, which is slow. */
    public void shrinkForScan() {
        if (isAdjustable) {
            resize(-Math.max(LEAST_KIB, SMALL_KIB / 2));
        }
    }

    private long size() {
        return database.integer("PRAGMA cache_size");
    }

    private void resize(long size) {
        database.execute("PRAGMA cache_size = " + size);
    }
}
