/** The front door: {@link org.tanfit.Models} describes a system, and {@link org.tanfit.Recovery} finds its parameters. */
package org.tanfit;
