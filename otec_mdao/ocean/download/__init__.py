"""Downloads, for `otec fetch`. Nothing else in the program touches the network."""
