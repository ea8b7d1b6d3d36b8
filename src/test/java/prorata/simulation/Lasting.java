package prorata.simulation;

/** A part of the world outside the ledger, which a restore does not take back. */
interface Lasting {}
