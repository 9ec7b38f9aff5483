// For the sources after this one that give no timescale, where Icarus would count in seconds.
`timescale 1ns / 1ps
