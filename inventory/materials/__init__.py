"""What a material has beyond its record: attachments and looked-up properties."""
