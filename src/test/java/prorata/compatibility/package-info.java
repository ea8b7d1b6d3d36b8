/**
 * Keeps the two promises: what a release offered still works, and what it wrote still opens. The resources in {@code
 * release-1} came from that release itself, so when a test here fails, change the code and not them.
 */
package prorata.compatibility;
