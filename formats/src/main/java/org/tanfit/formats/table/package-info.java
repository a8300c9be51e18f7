/** Tables of frequency responses and time records, as people and instruments write them. */
package org.tanfit.formats.table;
