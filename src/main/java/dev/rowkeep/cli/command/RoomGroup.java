package dev.rowkeep.cli.command;

import picocli.CommandLine.Command;

@Command(
        name = "room",
        description = "Build and check a database for an Android app that uses Room.",
        subcommands = {RoomCreateCommand.class, RoomCheckCommand.class, RoomStampCommand.class},
        footer = {
            "rowkeep room create notes.db schemas/3.json",
            "rowkeep import notes.db note notes.csv",
            "rowkeep room check notes.db schemas/3.json"
        })
public final class RoomGroup {}
