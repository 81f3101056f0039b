package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.failure.Notices;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The database at an address. The device is first asked when it is needed, so that a fault on this machine comes first. */
public final class RemoteDatabase {
    private final DeviceAddress address;
    private final Supplier<Device> device;
    private final Notices notices;
    private @Nullable AppFolder folder;
    private @Nullable AppDatabase database;

    public RemoteDatabase(DeviceAddress address, Supplier<Device> device, Notices notices) {
        this.address = address;
        this.device = device;
        this.notices = notices;
    }

    public AppFolder folder() {
        if (folder == null) {
            folder = AppFolder.open(device.get(), address.app());
        }
        return folder;
    }

    /** Where it is, or would be if it existed. */
    public AppDatabase database() {
        if (database == null) {
            database = address.locateIn(folder());
            if (address.name() == null) {
                notices.note("the only database of " + address.app() + " is " + database.name());
            }
        }
        return database;
    }

    public String fileName() {
        String name = address.name();
        return (name == null ? database() : AppDatabase.of(address.app().value(), name)).fileName();
    }

    public boolean exists() {
        return folder().has(database());
    }
}
