/** Reads and writes model, data and configuration files. */
package org.tanfit.formats;
