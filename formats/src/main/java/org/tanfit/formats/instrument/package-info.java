/** Exports that are no plain tables: Universal Files, and those of some instruments. */
package org.tanfit.formats.instrument;
