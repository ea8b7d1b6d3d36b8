package prorata.ledger.distribution;

import prorata.ledger.governance.Roles;
import prorata.money.Asset;
import prorata.platform.value.Name;

/** What is to be split. */
public record Sale(Name rule, Asset asset, long units, Roles roles) {}
