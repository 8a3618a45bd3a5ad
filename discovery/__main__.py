if __name__ == "__main__":
    try:
        from discovery.cli import main
    except KeyboardInterrupt:
        raise SystemExit(3) from None  # as `main` would
    main()
