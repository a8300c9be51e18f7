/** Turns the sheets of a workbook into text for the table reader. */
package org.tanfit.formats.workbook;
