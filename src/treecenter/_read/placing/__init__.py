"""Put customers and sites on the network, by key or by place, and take their numbers."""
