/**
 * E-mails closed periods' statements. Owns {@code statement_mail}, and the work items of the queue {@code statements}.
 * A row has its work item until the mail server has taken its letter, so none is lost; a crash just then sends that
 * one again, under the same Message-ID.
 */
@NullMarked
package prorata.books.mailing;

import org.jspecify.annotations.NullMarked;
