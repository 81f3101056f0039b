package dev.rowkeep.cli.device;

import java.util.List;
import picocli.CommandLine.Command;

/** The commands of this package, in the order of the help. */
public final class DeviceCommands {
    public static final List<Class<?>> ALL = List.of(AdbGroup.class, ContentGroup.class);

    private DeviceCommands() {}

    @Command(
            name = "adb",
            description = "Pull an app's database from an Android device, and push it back.",
            subcommands = {DevicesCommand.class, ListCommand.class, PullCommand.class, PushCommand.class},
            footer = {
                "rowkeep adb list com.example.notes",
                "rowkeep adb pull com.example.notes notes.db",
                "rowkeep adb push com.example.notes notes.db notes.db",
                "rowkeep inspect adb:com.example.notes/notes.db"
            })
    static final class AdbGroup {}

    @Command(
            name = "content",
            description = "Read and write a ContentProvider on an Android device.",
            subcommands = {
                ContentQueryCommand.class,
                ContentTypeCommand.class,
                ContentUpsertCommand.class,
                ContentDeleteCommand.class
            },
            footer = {
                "rowkeep content query content://com.example.notes/notes",
                "rowkeep content upsert content://com.example.notes/notes --key slug --set slug=todo --set body=Milk"
            })
    static final class ContentGroup {}
}
