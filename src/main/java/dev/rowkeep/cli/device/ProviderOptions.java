package dev.rowkeep.cli.device;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.option.DeviceOptions;
import dev.rowkeep.device.content.ContentUri;
import dev.rowkeep.device.content.ProviderClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The URI of every content command, and the device that it is on. */
final class ProviderOptions {
    @Parameters(
            index = "0",
            paramLabel = "URI",
            description = "content://AUTHORITY/PATH for a directory, with /ID for one item.")
    private String uri;

    @Mixin
    private DeviceOptions device;

    ContentUri uri() {
        return ContentUri.parse(uri);
    }

    ProviderClient connect(Context context) {
        ContentUri parsed = uri();
        return new ProviderClient(device.connect(context), parsed);
    }
}
