package prorata.intake.sheet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import prorata.ledger.catalogue.CatalogueChange;

/** The catalogue change that a sheet makes. A repeat of the request has no warnings. */
public record SheetChange(@JsonUnwrapped CatalogueChange change, List<SheetWarning> warnings) {}
