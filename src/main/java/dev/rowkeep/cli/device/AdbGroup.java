package dev.rowkeep.cli.device;

import picocli.CommandLine.Command;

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
public final class AdbGroup {}
