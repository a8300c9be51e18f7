/** Numbers and lists as messages give them. */
package org.tanfit.input.shared;
