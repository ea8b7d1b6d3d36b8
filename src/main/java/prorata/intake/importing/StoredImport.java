package prorata.intake.importing;

import java.time.Instant;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.value.Id;

/** An import as its table holds it. */
record StoredImport(
        Id id, ImportState state, PostingPlan plan, ImportProgress progress, Instant createdAt, Instant updatedAt) {}
