package dev.rowkeep.upsert.fast;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowkeep.testing.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class UpsertPropertyTest {
    private static final List<String> ROW_COUNTS = List.of("inserted", "updated", "unchanged", "skipped", "conflicts");

    /** The model never moves a row, so equal tables also show that every stored rowid was kept. */
    @Property(seed = "1", tries = 400)
    void agreesWithTheModel(@ForAll long seed) throws IOException {
        try (Scenario scenario = new Scenario(seed, design -> design)) {
            Options options = scenario.options;
            Model model = new Model(scenario.design, options, scenario.stored);
            List<Model.Verdict> verdicts = new ArrayList<>();
            long conflicts = 0;
            for (Map<String, Object> row : scenario.input) {
                if (conflicts == 0 || !options.onConflict().equals("stop")) {
                    verdicts.add(model.upsert(row));
                    conflicts += verdicts.get(verdicts.size() - 1).reasons().isEmpty() ? 0 : 1;
                }
            }
            int deleted = options.deleteMissing() && conflicts == 0 ? model.deleteMissing() : 0;
            boolean commits = conflicts == 0
                    || (conflicts < verdicts.size() && !options.onConflict().equals("rollback"));

            Result result = scenario.run(scenario.input, options.arguments());

            String story = scenario + "\n" + result;
            JsonNode report = result.json();
            assertThat(result.status()).as(story).isEqualTo(conflicts == 0 ? 0 : commits ? 3 : 1);
            assertThat(scenario.table()).as(story).isEqualTo(scenario.show(commits ? model.table() : scenario.stored));
            assertThat(report.get("committed").asBoolean()).as(story).isEqualTo(commits);
            assertThat(report.get("deleted").asInt()).as(story).isEqualTo(deleted);
            assertThat(ROW_COUNTS.stream()
                            .mapToInt(count -> report.get(count).asInt())
                            .sum())
                    .as(story)
                    .isEqualTo(scenario.input.size());
            assertThat(report.get("rows")).as(story).hasSize(commits ? verdicts.size() + deleted : (int) conflicts);
            for (JsonNode row : report.get("rows")) {
                if (!row.get("line").isNull()) {
                    assertAgrees(row, verdicts.get(row.get("line").asInt() - 1), story);
                }
            }
        }
    }

    @Property(seed = "3", tries = 100)
    void dryRunReportsWhatTheRealRunThenDoes(@ForAll long seed) throws IOException {
        try (Scenario scenario = new Scenario(seed, design -> design)) {
            String arguments =
                    scenario.options.arguments() + (scenario.options.deleteMissing() ? "" : " --commit-every 3");
            Result dry = scenario.run(scenario.input, arguments + " --dry-run");
            assertThat(scenario.table()).isEqualTo(scenario.show(scenario.stored));
            Result real = scenario.run(scenario.input, arguments);
            assertThat(dry.status()).isEqualTo(real.status());
            assertThat(dry.out()).isEqualTo(real.out().replace("\"committed\":true", "\"committed\":false"));
        }
    }

    @Property(seed = "4", tries = 100)
    void changesNothingOnASecondRun(@ForAll long seed) throws IOException {
        try (Scenario scenario = new Scenario(seed, design -> design)) {
            String arguments = Options.plain(List.of("code")).arguments();
            JsonNode first = scenario.run(scenario.input, arguments.replace("last", "fail"))
                    .json();
            List<Map<String, Object>> accepted = new ArrayList<>();
            first.get("rows").forEach(row -> {
                if (!row.has("reason")) {
                    accepted.add(scenario.input.get(row.get("line").asInt() - 1));
                }
            });
            List<String> after = scenario.table();
            if (!accepted.isEmpty()) {
                scenario.run(accepted, arguments).exits(0).hasJson("{'unchanged':" + accepted.size() + "}");
            }
            assertThat(scenario.table()).isEqualTo(after);
        }
    }

    private static void assertAgrees(JsonNode row, Model.Verdict verdict, String story) {
        assertThat(row.get("outcome").asText()).as(story).isEqualTo(verdict.outcome());
        if (verdict.reasons().isEmpty()) {
            assertThat(row.get("rowid").asText()).as(story).isEqualTo(String.valueOf(verdict.rowid()));
        } else {
            assertThat(row.get("reason").asText()).as(story).isIn(verdict.reasons());
        }
    }
}
