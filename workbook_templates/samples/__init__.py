"""Sample inputs. None is market data: each is stylised or generated, and its header says so."""
