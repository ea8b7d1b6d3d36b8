package prorata.ledger.catalogue;

import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.platform.value.Name;

/**
 * How an item's sale of some time is split.
 *
 * @param version in a read, that of an item's own rule has the id 0 until a sale has used it
 * @param roles the item's, and any that the sale adds
 */
public record Placement(Name item, RuleVersion version, Roles roles) {}
