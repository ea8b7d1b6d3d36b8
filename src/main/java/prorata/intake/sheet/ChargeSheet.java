package prorata.intake.sheet;

import java.util.List;
import prorata.ledger.deal.Charge;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;

/**
 * What a sheet of charges did.
 *
 * @param id that of its first charge, or 0 if it made none
 * @param charges shared costs' parts among them
 * @param skipped the rows that had been entered before; empty in the answer to a repeated request
 */
public record ChargeSheet(Id id, List<Charge> charges, List<Long> skipped) implements Resource {}
